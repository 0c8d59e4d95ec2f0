# Six elements in four groups round an iris, like the standard lens of a reflex camera.
# Optimised for Singlet, for the least spot on 36 x 24 mm. The rims cut the pupil off the axis. Lengths are in millimetres.
name: double-gauss-55
f_number: 2
surfaces:
  - {radius: 32.99, thickness: 4.84, glass: N-SSK5, diameter: 32.8}
  - {radius: 98.73, thickness: 0.30, diameter: 31.3}
  - {radius: 19.74, thickness: 7.01, glass: N-SK16, diameter: 26.2}
  - {radius: -369.22, thickness: 1.20, glass: F5, diameter: 23.8}
  - {radius: 13.55, thickness: 7.32, diameter: 20.0}
  - {stop: true, thickness: 7.21, diameter: 18.5}
  - {radius: -16.97, thickness: 1.38, glass: F5, diameter: 16.8}
  - {radius: 248.73, thickness: 6.17, glass: N-SK16, diameter: 20.6}
  - {radius: -22.83, thickness: 0.30, diameter: 23.5}
  - {radius: 144.43, thickness: 4.56, glass: N-SSK5, diameter: 28.0}
  - {radius: -47.51, diameter: 28.8}
