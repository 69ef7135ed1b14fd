levels = 3;
side = 81;

module bars(u, v, size, level) {
    third = size / 3;
    translate([0, u, v]) cube([side + 2, third, third], center = true);
    translate([u, 0, v]) cube([third, side + 2, third], center = true);
    translate([u, v, 0]) cube([third, third, side + 2], center = true);
    if (level > 1) for (i = [-1 : 1], j = [-1 : 1]) if (i != 0 || j != 0)
        bars(u + third * i, v + third * j, third, level - 1);
}

difference() {
    cube(side, center = true);
    bars(0, 0, side, levels);
}
