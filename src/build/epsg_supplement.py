"""Writes what the EPSG list of Proj4J lacks, from the database of the installed PROJ.

    python3 src/build/epsg_supplement.py PROJ4J_EPSG_JAR \
      > src/main/resources/dev/coppice/files/geo/epsg-supplement.txt

It needs GDAL's Python bindings. EpsgList.java reads the result, and CrsIT holds it to GDAL.
"""

import collections
import math
import os
import re
import sqlite3
import sys
import zipfile

from osgeo import gdal, osr

WGS84_DATUM = 6326
ARC_SECOND = math.radians(1 / 3600)
DATUM_PARAMETERS = r" ?\+(towgs84|nadgrids|geoidgrids|vunits|no_defs|type)\S*"

gdal.PushErrorHandler("CPLQuietErrorHandler")
osr.UseExceptions()
folder = next(path for path in osr.GetPROJSearchPaths() if os.path.exists(path + "/proj.db"))
database = sqlite3.connect(f"file:{folder}/proj.db?mode=ro", uri=True)
database.row_factory = sqlite3.Row


def rows(table, condition="1"):
    """The EPSG rows of a table, by code."""
    found = database.execute(f"SELECT * FROM {table} WHERE auth_name = 'EPSG' AND {condition}")
    return {int(row["code"]): row for row in found}


units = {code: row["conv_factor"] for code, row in rows("unit_of_measure").items()}
datums = rows("geodetic_datum")
geodetic = rows("geodetic_crs")
projected = rows("projected_crs")
boxes = collections.defaultdict(list)
for table, code, *box in database.execute(
    "SELECT object_table_name, object_code, west_lon, south_lat, east_lon, north_lat, extent.name"
    " FROM usage JOIN extent ON extent_auth_name = extent.auth_name AND extent_code = extent.code"
    " WHERE object_auth_name = 'EPSG' AND west_lon IS NOT NULL"
):
    boxes[table, int(code)].append(box)
aliases = collections.defaultdict(list)
for table, code, name in database.execute(
    "SELECT table_name, code, alt_name FROM alias_name WHERE auth_name = 'EPSG'"
):
    aliases[table, int(code)].append(name)
datum_by_name = {row["name"]: code for code, row in datums.items() if not row["deprecated"]}


def datum_of(system):
    """A datum that counts from Paris or Ferro is filed under its twin at Greenwich."""
    code = int(geodetic[int(system)]["datum_code"])
    if int(datums[code]["prime_meridian_code"]) == 8901:
        return code
    return datum_by_name.get(re.sub(r" \([^()]*\)$", "", datums[code]["name"]), code)


def number(value):
    return f"{value + 0.0:.6f}".rstrip("0").rstrip(".").replace("-0", "0", round(value, 6) == 0)


def helmert(row):
    """Seven parameters in the position-vector convention, as +towgs84 takes them."""

    def scaled(names, unit):
        return [(row[name] or 0) * units[int(row[unit])] if row[unit] else 0 for name in names]

    t = scaled(("tx", "ty", "tz"), "translation_uom_code")
    r = scaled(("rx", "ry", "rz"), "rotation_uom_code")
    (s,) = scaled(("scale_difference",), "scale_difference_uom_code")
    p = scaled(("px", "py", "pz"), "pivot_uom_code")
    if int(row["method_code"]) in (9607, 9636):
        r = [-angle for angle in r]
    # Molodensky-Badekas turns and scales about a pivot, which amounts to another translation.
    turned = [r[(i + 1) % 3] * p[(i + 2) % 3] - r[(i + 2) % 3] * p[(i + 1) % 3] for i in range(3)]
    t = [t[i] - s * p[i] - turned[i] for i in range(3)]
    return t + [angle / ARC_SECOND for angle in r] + [s * 1e6]


def area(box):
    return (box[2] - box[0]) % 360 * (box[3] - box[1]) or 360 * 180


def shifts():
    """For each datum, its boxes and shifts in the order in which PROJ prefers them."""
    superseded = {
        int(code)
        for (code,) in database.execute(
            "SELECT superseded_code FROM supersession WHERE same_source_target_crs"
            " AND superseded_auth_name = 'EPSG' AND replacement_table_name = 'helmert_transformation'"
        )
    }
    steps = collections.defaultdict(list)
    static = "NOT deprecated AND method_code IN (9603, 9606, 9607, 9636)"
    for code, row in rows("helmert_transformation_table", static).items():
        ends = datum_of(row["source_crs_code"]), datum_of(row["target_crs_code"])
        for box in [] if code in superseded else boxes["helmert_transformation", code]:
            accuracy = 999 if row["accuracy"] is None else row["accuracy"]
            steps[ends[0]].append((ends[1], accuracy, box, helmert(row)))
            steps[ends[1]].append((ends[0], accuracy, box, [-value for value in helmert(row)]))
    found = collections.defaultdict(list)
    for datum in set(steps) - {WGS84_DATUM}:
        for target, accuracy, box, first in steps[datum]:
            onward = [step for step in steps[target] if step[0] == WGS84_DATUM]
            if target == WGS84_DATUM:
                found[datum].append(((0, accuracy, "offshore" in box[4], -area(box)), box, first))
            elif onward:
                # The shifts are small enough to add.
                _, more, _, second = max(onward, key=lambda step: (area(step[2]), -step[1]))
                both = [a + b for a, b in zip(first, second)]
                found[datum].append(((1, accuracy + more, False, -area(box)), box, both))
    for each in found.values():
        each.sort(key=lambda shift: shift[0])
        if each[0][0][0] == 0:
            each[:] = [shift for shift in each if shift[0][0] == 0]
    return found


def reference(text):
    system = osr.SpatialReference()
    system.SetFromUserInput(text)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def project(parameters, box):
    system = reference(re.sub(DATUM_PARAMETERS, "", parameters))
    transformation = osr.CoordinateTransformation(system.CloneGeogCS(), system)
    return transformation.TransformPoint(box[0] + (box[2] - box[0]) % 360 / 2, (box[1] + box[3]) / 2)


def corrections(listed):
    """The PROJ string of each system that the list lacks, or places a centimetre off."""
    flat = {code for code, row in geodetic.items() if row["type"] == "geographic 2D"}
    for code in sorted(flat | set(projected)):
        if (projected.get(code) or geodetic[code])["deprecated"] or (code in listed and code in flat):
            continue
        try:
            parameters = re.sub(DATUM_PARAMETERS, "", reference(f"EPSG:{code}").ExportToProj4())
            box = (boxes["projected_crs", code] or [None])[0]
            if code not in listed or math.dist(project(parameters, box), project(listed[code], box)) > 0.01:
                yield code, parameters.strip()
        except RuntimeError:
            continue  # PROJ has no string for it.


def squeeze(name):
    return re.sub(r"[^a-z0-9+]", "", re.sub(r"^(D|GCS)_", "", name).lower())


def main():
    text = zipfile.ZipFile(sys.argv[1]).read("proj4/nad/epsg").decode("latin-1")
    listed = {int(code): line.strip() for code, line in re.findall(r"(?m)^<(\d+)>(.*)<>", text)}
    version = dict(map(tuple, database.execute("SELECT * FROM metadata")))
    print("# Written by src/build/epsg_supplement.py, from the database of PROJ", version["PROJ.VERSION"] + ".")
    print("# Derived from the EPSG Geodetic Parameter Dataset", version["EPSG.VERSION"] + ", which IOGP owns,")
    print("# and subject to its terms of use: https://epsg.org/terms-of-use.html")

    systems = collections.defaultdict(list)
    names = collections.defaultdict(list)
    flat = {}
    for code, row in sorted(geodetic.items(), key=lambda item: (item[1]["deprecated"], item[0])):
        if row["type"] == "geographic 2D":
            own = int(row["datum_code"])
            flat.setdefault(own, code)
            systems[datum_of(code)].append(code)
            names[datum_of(code)] += [datums[own]["name"], *aliases["geodetic_datum", own]]
            names[datum_of(code)] += [row["name"], *aliases["geodetic_crs", code]]
    for code, row in sorted(projected.items()):
        systems[datum_of(row["geodetic_crs_code"])].append(code)

    all_shifts = shifts()
    for datum in sorted(set(flat) & set(systems) - {WGS84_DATUM}, key=lambda d: (datums[d]["deprecated"], flat[d])):
        system = reference(f"EPSG:{flat[datum]}")
        spellings = " ".join(dict.fromkeys(filter(None, map(squeeze, names[datum]))))
        axes = f"{system.GetSemiMajor()!r}|{system.GetSemiMinor()!r}"
        print(f"datum|{flat[datum]}|{axes}|{spellings}|{' '.join(map(str, systems[datum]))}")
        for _, box, shift in all_shifts[datum]:
            print(f"shift|{','.join(map(number, box[:4]))}|{','.join(map(number, shift))}")

    for code, parameters in corrections(listed):
        if parameters:
            print(f"system|{code}|{parameters}")
    for code, row in sorted(geodetic.items()):
        if row["type"] == "geographic 3D" and int(row["datum_code"]) in flat:
            print(f"alias|{code}|{flat[int(row['datum_code'])]}")
    for code, row in sorted(rows("compound_crs").items()):
        print(f"alias|{code}|{row['horiz_crs_code']}")


main()
