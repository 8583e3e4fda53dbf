"""The board beside the map, on which a plan is changed by hand.

It is plain JavaScript with no build step. It sends numbered actions until the server has answered
them, and holds no rule itself.
"""
