# Profile-guided optimisation of a target with the preplus plugin for GCC:
#
#   find_package(Preplus REQUIRED)
#   preplus_optimize(TARGET [KEY=VALUE...])
#
# Configure with -DPREPLUS_PHASE=generate, build and train; then do the same in the
# same build folder with -DPREPLUS_PHASE=use.  The words after the target are the
# plugin's arguments.  With -DPREPLUS_PROFILE_DIR=DIR, the profile serves any build
# folder and any checkout.

if(CMAKE_VERSION VERSION_LESS 3.18)
  set(Preplus_FOUND FALSE)
  set(Preplus_NOT_FOUND_MESSAGE "preplus needs CMake 3.18 or later")
  return()
endif()

# Beside this file as installed, or as in the checkout.
find_program(PREPLUS_COMMAND preplus REQUIRED
  HINTS "${CMAKE_CURRENT_LIST_DIR}/../../preplus/spec-scripts"
        "${CMAKE_CURRENT_LIST_DIR}/../../spec-scripts")

set(PREPLUS_PHASE off CACHE STRING "The half of the profile-guided build to make")
set_property(CACHE PREPLUS_PHASE PROPERTY STRINGS off generate use)
set(PREPLUS_PROFILE_DIR "" CACHE PATH "Where profiles go (default: beside the objects)")
set(PREPLUS_PLUGIN "" CACHE FILEPATH "The plugin (default: the one for the compiler)")

# Sets the variable RESULT to the compiler of the first language that the project uses.
function(_preplus_compiler result)
  foreach(language C CXX Fortran)
    if(CMAKE_${language}_COMPILER_LOADED)
      if(NOT CMAKE_${language}_COMPILER_ID STREQUAL "GNU")
        message(FATAL_ERROR "preplus needs GCC, and ${CMAKE_${language}_COMPILER} is not")
      endif()
      set(${result} "${CMAKE_${language}_COMPILER}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "preplus needs a project in C, C++ or Fortran")
endfunction()

# CMake may run again from another folder, so a relative path starts at the source.
function(_preplus_profile_dir result)
  get_filename_component(folder "${PREPLUS_PROFILE_DIR}" ABSOLUTE BASE_DIR "${CMAKE_SOURCE_DIR}")
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# Sets the variable RESULT to a digest of the profile.  CMake runs again when a file of it
# changes, comes or goes.
function(_preplus_profile_digest result)
  set(folder "${CMAKE_BINARY_DIR}")
  if(PREPLUS_PROFILE_DIR)
    _preplus_profile_dir(folder)
  endif()
  string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${folder}")
  file(GLOB_RECURSE counts CONFIGURE_DEPENDS "${pattern}/*.gcda")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${counts})
  set(digests "")
  foreach(file IN LISTS counts)
    file(SHA256 "${file}" digest)
    string(APPEND digests "${digest}")
  endforeach()
  string(SHA256 digest "${digests}")
  string(SUBSTRING "${digest}" 0 16 digest)
  set(${result} "${digest}" PARENT_SCOPE)
endfunction()

function(preplus_optimize target)
  if(NOT PREPLUS_PHASE)
    return()
  elseif(NOT PREPLUS_PHASE MATCHES "^(generate|use)$")
    message(FATAL_ERROR "PREPLUS_PHASE is '${PREPLUS_PHASE}'; expected off, generate or use")
  endif()

  _preplus_compiler(compiler)
  set(options --lines "--cc=${compiler}")
  if(PREPLUS_PROFILE_DIR)
    _preplus_profile_dir(folder)
    list(APPEND options "--profile-dir=${folder}")
  endif()
  if(PREPLUS_PLUGIN)
    list(APPEND options "--plugin=${PREPLUS_PLUGIN}")
  endif()
  execute_process(COMMAND "${PREPLUS_COMMAND}" flags ${options} ${PREPLUS_PHASE} ${ARGN}
    OUTPUT_VARIABLE lines OUTPUT_STRIP_TRAILING_WHITESPACE
    ERROR_VARIABLE cause RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${PREPLUS_COMMAND} flags failed: ${cause}")
  endif()
  string(REPLACE "\n" ";" flags "${lines}")

  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:C,CXX,Fortran>:${flags}>")
  foreach(flag IN LISTS flags)
    # The file lies in a cache.  If that is cleared, CMake runs again, which writes it.
    if(flag MATCHES "^-specs=(.*)")
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${CMAKE_MATCH_1}")
    endif()
  endforeach()
  # A change of a flag is what makes every generator compile again.
  if(PREPLUS_PHASE STREQUAL "use")
    _preplus_profile_digest(digest)
    target_compile_definitions(${target} PRIVATE "PREPLUS_PROFILE_DIGEST=0x${digest}")
  endif()
  # The link that takes in a static library needs libgcov, or the plugin for -flto.
  get_target_property(type ${target} TYPE)
  if(type MATCHES "^(STATIC|OBJECT)_LIBRARY$")
    list(TRANSFORM flags REPLACE ".+" "$<BUILD_INTERFACE:\\0>")
    target_link_options(${target} INTERFACE ${flags})
  else()
    target_link_options(${target} PRIVATE ${flags})
  endif()
endfunction()
