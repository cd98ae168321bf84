# What the Makefile does differently for each kind of system. CMakeLists.txt says the same for CMake.
#
#   TOOL_FILE       the file of the tool
#   CARGO_SHARED    the shared library as Cargo names it, which is the name that the linker looks for
#   SHARED_FILE     the file that programs load. These two are empty where there is only a static library.
#   SONAME          what a program records of that
#   SHARED_FLAGS    how rustc is told so
#   IMPORT_LIBRARY  what a program links with in the place of a DLL
#   SYSTEM_LIBS     what the static library needs of the system
#   MORE_LIBS       what every program that uses an installed library needs
#   RPATH_HERE      makes a program look for the library beside itself
#   STRIP_FLAGS     strips a program or a shared library; empty where nothing is stripped
#   IS_ELF          whether seal-archive can work on the static library

system := $(or $(CARGO_BUILD_TARGET),$(shell uname -s))
is = $(strip $(foreach part,$1,$(findstring $(part),$(system))))

ifneq ($(call is,windows MINGW),)
    TOOL_FILE := ssexp.exe
    CARGO_SHARED := ssexp.dll
    SHARED_FILE := ssexp.dll
    IMPORT_LIBRARY := libssexp.dll.a
    SYSTEM_LIBS := -lntdll -luserenv -lws2_32 -ldbghelp
    STRIP_FLAGS := --strip-unneeded
else ifneq ($(call is,apple Darwin),)
    TOOL_FILE := ssexp
    CARGO_SHARED := libssexp.dylib
    SHARED_FILE := libssexp.0.dylib
    SONAME := @rpath/$(SHARED_FILE)
    SHARED_FLAGS := -C link-arg=-Wl,-install_name,$(SONAME)
    MORE_LIBS := -Wl,-rpath,$${libdir}
    RPATH_HERE := -Wl,-rpath,@loader_path
    STRIP_FLAGS := -x
else ifneq ($(call is,wasi),)
    TOOL_FILE := ssexp.wasm
else
    TOOL_FILE := ssexp
    SYSTEM_LIBS := -lpthread -ldl -lm
    STRIP_FLAGS := --strip-unneeded
    IS_ELF := yes
    # Rust makes no shared library for musl unless it is told not to link the C library statically.
    ifneq ($(if $(call is,musl),$(findstring -crt-static,$(RUSTFLAGS)),yes),)
        CARGO_SHARED := libssexp.so
        SHARED_FILE := libssexp.so.0
        SONAME := $(SHARED_FILE)
        SHARED_FLAGS := -C link-arg=-Wl,-soname,$(SONAME)
        RPATH_HERE := -Wl,-rpath,'$$ORIGIN'
    else
        MORE_LIBS := $(SYSTEM_LIBS)
    endif
endif
