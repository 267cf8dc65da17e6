title: Bulbous Bows
