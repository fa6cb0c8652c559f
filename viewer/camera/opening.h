// The first view of a terrain, and its sun: what the recipe says, and a good guess for the rest.
#pragma once

#include "craton/recipe.h"
#include "viewer/camera/pose.h"

namespace craton::viewer {

struct Opening {
  Viewpoint viewpoint;
  Bearing sun;  ///< As seen from there.
};

/// `side` is the width in metres of a plane's default extent.
Opening choose_opening(const OpeningView& view, const Ground& ground, double side);

/// Makes `view` open exactly there.
void store_opening(const Opening& opening, const Ground& ground, OpeningView& view);

}  // namespace craton::viewer
