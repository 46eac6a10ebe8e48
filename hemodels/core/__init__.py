"""What all the economies share: declared parameters, the steps of a solve, and its result."""
