# A Cooke triplet, with the iris behind its negative element.
# Optimised for Singlet, for the least spot on 36 x 24 mm. The rims cut the pupil off the axis. Lengths are in millimetres.
name: triplet-80
f_number: 2.9
surfaces:
  - {radius: 41.16, thickness: 8.42, glass: N-LAK22, diameter: 31.4}
  - {radius: -231.71, thickness: 9.06, diameter: 28.6}
  - {radius: -36.24, thickness: 3.20, glass: SF2, diameter: 21.9}
  - {radius: 37.13, thickness: 2.67, diameter: 21.6}
  - {stop: true, thickness: 4.46, diameter: 22.3}
  - {radius: 150.15, thickness: 7.15, glass: N-LAK22, diameter: 23.4}
  - {radius: -31.32, diameter: 23.9}
