// The initial camera and sun: the recipe's values, and a good guess for those that it leaves out.
#pragma once

#include "craton/recipe.h"
#include "viewer/camera/pose.h"

namespace craton::viewer {

struct CameraAndSun {
  Viewpoint viewpoint;
  Bearing sun;  ///< As seen from the viewpoint.
};

/// `side` is the width in metres of a plane's default extent.
CameraAndSun choose_opening(const OpeningView& view, const Ground& ground, double side);

/// Writes the camera and the sun into `view`.
void store_opening(const CameraAndSun& opening, const Ground& ground, OpeningView& view);

}  // namespace craton::viewer
