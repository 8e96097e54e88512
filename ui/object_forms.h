#pragma once

#include "ui/controller.h"

class QFormLayout;

namespace selvage {

/// The rows of the properties panel for how an object is made: a construction's options, or a
/// spline's degree and knots, with buttons for what can be done to it.
void addDefinitionRows(QFormLayout& form, Controller& controller, ObjectId id);

/// A control point's weight or its kind of joint, where it has one.
void addPointRows(QFormLayout& form, Controller& controller, PointRef point);

} // namespace selvage
