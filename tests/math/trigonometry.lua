-- Angles are in radians, and atan takes the two sides.
print(math.sin(1), math.cos(1), math.tan(1), math.asin(1), math.acos(0.5))
--> 0.8414709848079	0.54030230586814	1.5574077246549	1.5707963267949	1.0471975511966
print(math.atan(1), math.atan(1, -1), math.atan(-0.0, -1), math.deg(math.pi), math.rad(90))
--> 0.78539816339745	2.3561944901923	-3.1415926535898	180.0	1.5707963267949
