#!/usr/bin/env bash
# prepare-map.sh EXTRACT PROFILE FOLDER: makes FOLDER/region.osrm for osrm-routed, unless it is newer than the extract.
set -euo pipefail
extract=$1 profile=$2 folder=$3
[ -f "$extract" ] || { echo "There is no map. Put an OpenStreetMap extract at $extract." >&2; exit 2; }
[ "$extract" -nt "$folder/ready" ] || exit 0

rm -f "$folder/ready"
cp -f "$extract" "$folder/region.osm.pbf"

# The version tells a cache of legs that the map has changed. Contraction hierarchies give the quickest tables.
osrm-extract --profile "$profile" --data_version "$(date -u -r "$extract" +%Y-%m-%dT%H:%M:%SZ)" "$folder/region.osm.pbf"
osrm-contract "$folder/region.osrm"
rm "$folder/region.osm.pbf"
chmod -R a+rX "$folder"
touch "$folder/ready"
