"""The facilitator's side of a vote by phone."""
