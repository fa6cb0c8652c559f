// All of Craton's API, but for the optional craton/cuda.h. docs/library.md introduces it.
//
// Any function may be called from several threads at once, with the same Terrain too. Only an
// object that is being changed, such as a Recipe or a ChunkStreamer, needs one thread at a time.
// Failures are thrown, as Error or std::bad_alloc. Nothing prints, exits or handles signals.
#pragma once

#include "craton/backend.h"
#include "craton/chunks.h"
#include "craton/diagnostics.h"
#include "craton/error.h"
#include "craton/export.h"
#include "craton/mesh.h"
#include "craton/raster.h"
#include "craton/recipe.h"
#include "craton/recipe_io.h"
#include "craton/rivers.h"
#include "craton/scatter.h"
#include "craton/terrain.h"
#include "craton/tiles.h"
#include "craton/version.h"
#include "craton/voxels.h"
