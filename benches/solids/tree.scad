levels = 7;

// OpenSCAD works out each level once, and shares it among the three boughs.
module crown(level) {
    rotate_extrude($fn = 8) polygon(concat(
        [for (a = [0 : 45 : 90]) [3 * sin(a), -3 * cos(a)]],
        [for (a = [0 : 45 : 90]) [3 * cos(a), 40 + 3 * sin(a)]]));
    if (level > 1) for (n = [1 : 3])
        rotate([0, 0, 115 * n]) translate([0, 0, 40]) rotate([0, 35, 0]) scale(0.7) crown(level - 1);
}

crown(levels);
