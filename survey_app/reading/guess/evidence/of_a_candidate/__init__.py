"""Evidence on a whole candidate. Mend it where the wrong sheet, layout, species column or count column was chosen."""
