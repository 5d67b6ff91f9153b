\ How many pallets of each product go on tonight's trailer, for the greatest margin.
Maximize
 margin: 310 tiles + 240 paint + 135 insulation + 420 boilers - 150 hazard_permit
Subject To
 floor_places: tiles + paint + insulation + 2 boilers <= 33
 tonnes: 1.15 tiles + 0.8 paint + 0.15 insulation + 0.9 boilers <= 24
 permit: paint - 12 hazard_permit <= 0
Bounds
 tiles <= 18
 2 <= insulation <= 14
 boilers <= 5
General
 tiles paint insulation boilers
Binary
 hazard_permit
End
