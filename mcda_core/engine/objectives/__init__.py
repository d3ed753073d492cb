"""What a fit minimises: one of two losses, plus the penalty Ω."""
