# Where pond-viewer's sound goes: a speaker, or a WAV file.
add_library(audio STATIC audio.c speaker.c wav.c)
target_link_libraries(audio PUBLIC sound)
link_packages(audio alsa libuv sdl2)
