"""Work that outlasts the tab: named days, the firm's set-up, and their stored format."""
