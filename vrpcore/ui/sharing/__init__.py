"""Links in the dashboard: opening one, the address bar, and the Share dialog."""
