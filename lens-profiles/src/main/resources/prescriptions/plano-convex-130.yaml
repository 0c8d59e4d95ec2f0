# One plano-convex element, curved side to the subject, behind an iris. Lengths are in millimetres.
name: plano-convex-130
f_number: 4.5
surfaces:
  - {stop: true, thickness: 10}
  - {radius: 67.2, thickness: 5.5, glass: N-BK7, diameter: 40}
  - {radius: flat, diameter: 40}
