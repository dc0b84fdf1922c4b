"""Prints where GDAL, without grids, puts the middle of projected EPSG systems.

It takes two systems of each datum and projection method. A line has the code, x, y, the longitude,
the latitude, whether GDAL knows a datum shift there, and the text of a .prj file.
"""

import collections
import os
import shutil
import sqlite3
import sys

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
osr.UseExceptions()
scratch = sys.argv[1]
folder = next(path for path in osr.GetPROJSearchPaths() if os.path.exists(path + "/proj.db"))
shutil.copy(folder + "/proj.db", scratch)
osr.SetPROJSearchPaths([scratch])
always = {2169, 2193, 3067, 3763, 3844, 9377, 23030, 23032, 25832, 31467, 31468}


def reference(code):
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


wgs84 = reference(4326)
seen = collections.Counter()
for code, *kind in sqlite3.connect(scratch + "/proj.db").execute(
    "SELECT CAST(p.code AS INTEGER), geodetic_crs_code, method_code FROM projected_crs p"
    " JOIN conversion_table c ON c.code = conversion_code AND c.auth_name = conversion_auth_name"
    " WHERE p.auth_name = 'EPSG' AND NOT p.deprecated ORDER BY 1"
):
    seen[tuple(kind)] += 1
    if seen[tuple(kind)] > 2 and code not in always:
        continue
    try:
        system = reference(code)
        area = system.GetAreaOfUse()
        lon = (area.west_lon_degree + (area.east_lon_degree - area.west_lon_degree) % 360 / 2 + 180) % 360 - 180
        lat = (area.south_lat_degree + area.north_lat_degree) / 2
        x, y, _ = osr.CoordinateTransformation(wgs84, system).TransformPoint(lon, lat)
        own = osr.CoordinateTransformation(system, system.CloneGeogCS()).TransformPoint(x, y)
        unshifted = abs(own[1] * system.GetAngularUnits() / wgs84.GetAngularUnits() - lat) < 2e-8
        on_gps_ellipsoid = system.GetSemiMajor() == 6378137
        prj = system.ExportToWkt(["FORMAT=WKT1_ESRI"])
        print(code, x, y, lon, lat, on_gps_ellipsoid or not unshifted, prj, sep="\t")
    except RuntimeError:
        continue  # PROJ cannot compute it, or Esri has no name for it.
