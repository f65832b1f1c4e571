"""A desktop's screen saver on the session bus, which says who asks it to stay away."""
import signal
import sys

import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

NAME = "org.freedesktop.ScreenSaver"


class ScreenSaver(dbus.service.Object):
    @dbus.service.method(NAME, in_signature="ss", out_signature="u")
    def Inhibit(self, program, reason):
        print(f"inhibited by {program}: {reason}", file=sys.stderr, flush=True)
        return 1


if __name__ == "__main__":
    bus, loop = dbus.SessionBus(mainloop=dbus.mainloop.glib.DBusGMainLoop()), GLib.MainLoop()
    saver = ScreenSaver(dbus.service.BusName(NAME, bus), "/org/freedesktop/ScreenSaver")
    GLib.unix_signal_add(GLib.PRIORITY_DEFAULT, signal.SIGTERM, loop.quit)
    print("ready", file=sys.stderr, flush=True)
    loop.run()
