# A triplet whose rear element is a cemented pair, with the iris before that pair.
# Optimised for Singlet, for the least spot on 36 x 24 mm. The rims cut the pupil off the axis. Lengths are in millimetres.
name: tessar-45
f_number: 3.5
surfaces:
  - {radius: 16.09, thickness: 3.48, glass: N-SK16, diameter: 15.7}
  - {radius: 590.57, thickness: 3.28, diameter: 14.3}
  - {radius: -31.33, thickness: 0.88, glass: F5, diameter: 10.8}
  - {radius: 15.84, thickness: 1.76, diameter: 10.4}
  - {stop: true, thickness: 1.90, diameter: 10.9}
  - {radius: 85.99, thickness: 0.88, glass: LLF1, diameter: 10.8}
  - {radius: 24.52, thickness: 3.07, glass: N-SK16, diameter: 10.9}
  - {radius: -22.70, diameter: 11.9}
