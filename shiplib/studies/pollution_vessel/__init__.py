"""The pollution control vessel of Lahlali, El Maskouï, Bousshine and Dinane (2023)."""
