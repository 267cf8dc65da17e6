"""Yu and Lee's gooseneck bulbs for a ferry: what they print, and their method run again."""
