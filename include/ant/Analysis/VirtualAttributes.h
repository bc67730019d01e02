//===- VirtualAttributes.h - What IR does not say of a method ---*- C++ -*-===//
///
/// \file
/// Without them, the analysis takes the same from debug information.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_VIRTUALATTRIBUTES_H
#define ANT_ANALYSIS_VIRTUALATTRIBUTES_H

namespace ant {

/// On a virtual function: its position in the table of its class.
inline constexpr const char *SlotAttribute = "ant-slot";
/// On a member function of a class with such a table, unless that class is
/// abstract: a name that only its class has.
inline constexpr const char *ClassAttribute = "ant-class";

} // namespace ant

#endif // ANT_ANALYSIS_VIRTUALATTRIBUTES_H
