# A cemented doublet behind an iris, corrected for axial colour and spherical aberration. Lengths are in millimetres.
name: achromat-100
f_number: 4.5
surfaces:
  - {stop: true, thickness: 8}
  - {radius: 65.34, thickness: 6, glass: N-BAK4, diameter: 32}
  - {radius: -47.96, thickness: 2.5, glass: N-SF10, diameter: 32}
  - {radius: -154.89, diameter: 32}
