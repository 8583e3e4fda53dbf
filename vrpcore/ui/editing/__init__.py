"""The editable tables of customers, vehicles and depots."""
