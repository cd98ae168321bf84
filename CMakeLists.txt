# For FetchContent and add_subdirectory. It runs Cargo, and gives the targets that an installed ssexp
# does: ssexp::ssexp, the shared library, and ssexp::static. Installing is the Makefile's job, and
# packaging/systems.mk explains what differs between systems.
cmake_minimum_required(VERSION 3.13...3.31)
project(ssexp C)

find_program(SSEXP_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin"
  DOC "Rust's build tool" NO_CMAKE_FIND_ROOT_PATH)
set(SSEXP_RUST_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's name for the target, if that is not this machine")
if(NOT SSEXP_CARGO)
  message(FATAL_ERROR "ssexp needs cargo. Install Rust, or set SSEXP_CARGO.")
elseif(CMAKE_CROSSCOMPILING AND NOT SSEXP_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile ssexp, set SSEXP_RUST_TARGET, as to aarch64-unknown-linux-gnu.")
endif()

# Each of these would otherwise come from the project that includes this one.
foreach(name cargo_shared shared soname import_library system_libs is_elf rustc_flags cargo_flags)
  set(${name} "")
endforeach()
set(static libssexp.a)
if(WIN32)
  set(cargo_shared ssexp.dll)
  set(shared ssexp.dll)
  set(import_library libssexp.dll.a)
  set(system_libs ntdll userenv ws2_32 dbghelp)
  if(MSVC)
    set(static ssexp.lib)
    set(import_library ssexp.dll.lib)
  endif()
elseif(APPLE)
  set(cargo_shared libssexp.dylib)
  set(shared libssexp.0.dylib)
  set(soname "@rpath/${shared}")
  set(rustc_flags "-Clink-arg=-Wl,-install_name,${soname}")
elseif(NOT SSEXP_RUST_TARGET MATCHES "wasi")
  set(system_libs pthread dl m)
  set(is_elf TRUE)
  if(NOT SSEXP_RUST_TARGET MATCHES "musl" OR "$ENV{RUSTFLAGS}" MATCHES "-crt-static")
    set(cargo_shared libssexp.so)
    set(shared libssexp.so.0)
    set(soname "${shared}")
    set(rustc_flags "-Clink-arg=-Wl,-soname,${soname}")
  endif()
endif()

set(out "${CMAKE_CURRENT_BINARY_DIR}")
set(made "${out}/cargo/${SSEXP_RUST_TARGET}/release")
if(SSEXP_RUST_TARGET)
  list(APPEND cargo_flags "--target=${SSEXP_RUST_TARGET}")
  if(NOT MSVC)
    list(APPEND rustc_flags "-Clinker=${CMAKE_C_COMPILER}")
  endif()
endif()

# What Cargo makes is put in `out`, under the names that an installed library has.
set(files "${out}/${static}")
if(is_elf)
  set(steps COMMAND "${CMAKE_COMMAND}" -E env "LD=${CMAKE_LINKER}" "OBJCOPY=${CMAKE_OBJCOPY}" "AR=${CMAKE_AR}"
    sh packaging/seal-archive "${made}/${static}" "${out}/${static}")
else()
  set(steps COMMAND "${CMAKE_COMMAND}" -E copy "${made}/${static}" "${out}")
endif()
if(shared)
  list(APPEND cargo_flags --crate-type=cdylib)
  list(APPEND files "${out}/${shared}")
  list(APPEND steps COMMAND "${CMAKE_COMMAND}" -E copy "${made}/${cargo_shared}" "${out}/${shared}")
endif()
if(import_library)
  list(APPEND files "${out}/${import_library}")
  list(APPEND steps COMMAND "${CMAKE_COMMAND}" -E copy "${made}/${import_library}" "${out}")
endif()

file(GLOB_RECURSE sources src/*.rs)
add_custom_command(OUTPUT ${files}
  COMMAND "${SSEXP_CARGO}" rustc --release --locked "--target-dir=${out}/cargo" --lib --crate-type=staticlib
    ${cargo_flags} -- --cfg ssexp_c_library ${rustc_flags}
  ${steps}
  DEPENDS Cargo.toml Cargo.lock ${sources}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  COMMENT "Building ssexp with Cargo"
  USES_TERMINAL VERBATIM)
add_custom_target(ssexp_libraries ALL DEPENDS ${files})

add_library(ssexp::static STATIC IMPORTED GLOBAL)
add_dependencies(ssexp::static ssexp_libraries)
set_target_properties(ssexp::static PROPERTIES
  IMPORTED_LOCATION "${out}/${static}"
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system_libs}")

if(shared)
  add_library(ssexp::ssexp SHARED IMPORTED GLOBAL)
  add_dependencies(ssexp::ssexp ssexp_libraries)
  set_target_properties(ssexp::ssexp PROPERTIES
    IMPORTED_LOCATION "${out}/${shared}"
    IMPORTED_SONAME "${soname}"
    IMPORTED_IMPLIB "${out}/${import_library}"
    INTERFACE_COMPILE_DEFINITIONS SS_SHARED
    INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include")
else()
  add_library(ssexp::ssexp INTERFACE IMPORTED GLOBAL)
  set_target_properties(ssexp::ssexp PROPERTIES INTERFACE_LINK_LIBRARIES ssexp::static)
endif()
