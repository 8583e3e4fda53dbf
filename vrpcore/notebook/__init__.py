"""What the dashboard does, as functions for a notebook or a script. `vrpcore` exports them."""
