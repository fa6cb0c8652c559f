#!/usr/bin/env bash
# tests/fuzz/run.sh recipe|points|heightmap|shapes [LIBFUZZER FLAG]...
#
# Seeds a fuzzer that the preset `fuzz` has built, and runs it for ten minutes.
# Its corpus, and any input that fails, stay in build-fuzz/NAME/.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
name=$1
shift
mkdir -p "$root/build-fuzz/$name/corpus"
cd "$root/build-fuzz/$name/corpus"

next_part() { printf '\n%%%%\n'; }

seed_recipe() {
  # Each table makes a seed of its own, as a short recipe is tried many times faster.
  cat "$root"/host/presets/*.toml "$root"/tests/parity/recipes/*.toml "$root/docs/recipe.md" |
    awk '/^\[/ { close(seed); seed = "table" NR; print "surface.shape = \"plane\"" >seed }
         seed && /^(\[|[a-z_.]+ = )/ { print >seed }'
  printf '# \xe9t\xe9\r\n[surface]\r\nshape = "plane"\r\n[[layer]]\r\nname = "hills"\r\n' >windows
  iconv -f CP1252 -t UTF-16 windows >wide
  local setting count=0
  for setting in seed=7 surface.shape=Sphere layer.hills.octaves=4 layer.0.warp.amplitude=1e2 \
    'layer.1={ noise = "voronoi" }' color.0.slope=30,inf 'color.0.color=#80a040' layer.hills= \
    $'layer.0.heightmap=a b.r16\nlayer.0.input_size=8x4' biome.0.name=wet; do
    { cat windows && next_part && echo "$setting"; } >"set$((count++))"
  done
  words=("$root"/host/recipe/{*keys,field}.cpp)
}

seed_points() {
  local text count=0
  for text in '1,2\n-3.5,4e3\n' 'Survey of 2024\nsep=;\nname;X (m);"z"\n"a;b";1;2\n' '1 2 3\n' \
    '# lon lat\n8\t46.5\n#N/A\t1\n' 'Latitude|lng\r\n\xe2\x88\x921|\xc2\xa02\r\n' '1,5;2,5\n' \
    2049x1025 -200,3e3 1e6 9223372036854775807 Terrain_RGB '\xff\xfe1\0,\x002\0'; do
    printf '%b' "$text" >"seed$count"
    ((++count))
  done
  words=("$root/host/cli/points/point_reader.cpp")
}

seed_heightmap() {
  local grid=$root/tests/parity/recipes/survey.asc flags count=0
  { printf 0@ && cat "$grid"; } >asc
  { printf '0@Title\n# Note\n' && sed '6,$ s/ /,/g' "$grid"; } >commas
  { cat asc && next_part && next_part && echo 'PROJCS["a",UNIT["Foot_US",0.3048]]'; } >feet
  sed 's/500/0.01\nNODATA_value 9/; s/ner 0/ner 46/' asc >degrees
  for flags in '-ot Int16' '-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -a_nodata 9' \
    '-ot UInt16 -co PROFILE=BASELINE' '-a_srs EPSG:4326 -a_ullr 8 47 9 46 -co BIGTIFF=YES' \
    '-a_srs EPSG:2227+6360 -a_scale 2 -a_offset 5 -co ENDIANNESS=BIG' '-a_ullr 8 0 0 4' \
    '-ot Byte -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=LZW' \
    '-ot Byte -b 1 -b 1 -b 1 -co INTERLEAVE=BAND -co BLOCKYSIZE=1'; do
    # shellcheck disable=SC2086 # Several flags.
    gdal_translate -q --config GDAL_PAM_ENABLED NO $flags "$grid" ../seed.tif
    { printf 1@ && cat ../seed.tif; } >"tif$((count++))"
  done
  local kind
  for kind in 2 3 4 5; do
    { printf '%s@%064d' $kind 12345 && next_part &&
      echo '{"format": "craton-raster", "version": 1, "map": "height", "width": 8, "height": 4,
"spacing": [2, 3], "first_row": "south", "height_range": [-5, 70], "encoding": "gray"}'; } >raw$kind
  done
  words=("$root"/host/formats/raster/{read_asc,sidecar,geotiff_tags}.cpp)
}

seed_shapes() {
  echo '{"type":"FeatureCollection","features":[{"type":"Feature","id":1,"properties":{"height":"5"},
"geometry":{"type":"MultiPolygon","coordinates":[[[[0,0],[9,0],[0,9,2]]]]}}]}' >features
  echo '{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2,3]},
{"type":"LineString","coordinates":[[1,2],[3,4]]}]}' >geometries
  { echo '{"scenes":[{"nodes":[0]}],"nodes":[{"children":[1],"scale":[1,2,1]},{"mesh":0}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"COLOR_0":0},"indices":1,"material":0}]}],
"materials":[{"alphaMode":"MASK","pbrMetallicRoughness":{"baseColorTexture":{"index":0}}}],
"textures":[{"source":0}],"images":[{"bufferView":0}],"buffers":[{}],
"bufferViews":[{"buffer":0,"byteLength":12}],
"accessors":[{"bufferView":0,"componentType":5120,"count":3,"type":"VEC3"},
{"bufferView":0,"componentType":5121,"count":3,"type":"SCALAR"}]}' && next_part &&
    printf '\0\1\2\7\0\0\0\7\0\1\2\3'; } >model
  words=("$root"/host/formats/{vector/read_geojson,model/read_glb}.cpp)
}

"seed_$name"
cd ..
# The parser's own short strings make the dictionary.
grep -ohE '"[A-Za-z_#/=-]{2,20}"' "${words[@]}" | sort -u >dictionary
printf '"%s"\n' inf nan 1e308 1e-320 4294967296 -1 >>dictionary
# Short stack traces and a small quarantine make it several times faster.
export ASAN_OPTIONS=${ASAN_OPTIONS-malloc_context_size=0:quarantine_size_mb=16}
exec "../bin/fuzz_$name" corpus -dict=dictionary -max_len=1024 -max_total_time=600 -timeout=10 \
  -malloc_limit_mb=1000 -print_final_stats=1 "$@"
