# One symmetric biconvex element behind an iris. Lengths are in millimetres.
name: biconvex-100
f_number: 4
surfaces:
  - {stop: true, thickness: 10}
  - {radius: 102.3, thickness: 6, glass: N-BK7, diameter: 38}
  - {radius: -102.3, diameter: 38}
