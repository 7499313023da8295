"""The page of `preplus report`: what the plugin did to each function."""
