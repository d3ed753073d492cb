"""The Examples page: naming the classes, and assigning alternatives to them."""
