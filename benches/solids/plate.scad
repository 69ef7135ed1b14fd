rows = 40;

difference() {
    cube([5 * rows + 2, 5 * rows + 2, 4], center = true);
    for (x = [1 : rows], y = [1 : rows])
        translate(5 * [x - (rows + 1) / 2, y - (rows + 1) / 2, 0]) cylinder(h = 10, r = 1.5, center = true, $fn = 48);
}
