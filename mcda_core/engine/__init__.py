"""The mathematics, with arrays in and arrays out. `procedure` is the one way from examples to a model."""
