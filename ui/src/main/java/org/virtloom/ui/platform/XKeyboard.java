package org.virtloom.ui.platform;

import com.sun.jna.Callback;
import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.console.Key;

/**
 * Access to the keyboard on X11 and XWayland, through GDK. JavaFX does not report scancodes, which a guest needs for
 * dead keys and its own layout. It also cannot grab keys such as Alt+Tab from the desktop. GDK can do both.
 */
public final class XKeyboard {
    private static final Logger LOG = LoggerFactory.getLogger(XKeyboard.class);
    private static final int KEY_PRESS = 2;
    private static final int KEY_RELEASE = 3;
    private static final int BUTTON_PRESS = 4;
    private static final int GENERIC_EVENT = 35;
    // X key codes are Linux key codes plus 8.
    private static final int FIRST_KEYCODE = 8;
    // Offsets on 64-bit systems: in XKeyEvent, in XGenericEventCookie, and in XIDeviceEvent.
    private static final int WINDOW = 32;
    private static final int KEYCODE = 84;
    private static final int COOKIE_DISPLAY = 24;
    private static final int COOKIE_EXTENSION = 32;
    private static final int COOKIE_TYPE = 36;
    private static final int COOKIE_DATA = 48;
    private static final int DEVICE_KEYCODE = 56;
    private static final int DEVICE_WINDOW = 72;

    /** Present when JavaFX runs on GTK. */
    public static final Optional<XKeyboard> DESKTOP = attach();

    /** A GdkFilterFunc. JNA needs it to be public. */
    public interface Filter extends Callback {
        int invoke(Pointer xEvent, Pointer gdkEvent, Pointer data);
    }

    private final NativeLibrary gdk;
    // A strong reference, because native code does not keep it from being garbage collected.
    private final Filter filter = (xEvent, gdkEvent, data) -> note(xEvent);
    private int inputExtension;
    private int keycode;
    private long window;

    private XKeyboard(NativeLibrary gdk) {
        this.gdk = gdk;
        gdk.getFunction("gdk_window_add_filter").invokeVoid(new Object[] {null, filter, null});
    }

    /** Returns and clears the scancode of the key event that is being handled; 0 if the event did not come from X. */
    public int takePlace() {
        int place = keycode == 0 ? 0 : Key.codeOfLinuxKey(keycode - FIRST_KEYCODE);
        keycode = 0;
        return place;
    }

    /** Sends all keys to the window that was last clicked or typed in, and says whether the desktop allowed it. */
    public boolean grab() {
        Pointer display = call("gdk_display_get_default").invokePointer(new Object[0]);
        Pointer target = call("gdk_x11_window_lookup_for_display").invokePointer(new Object[] {display, window});
        return target != null && call("gdk_keyboard_grab").invokeInt(new Object[] {target, 1, 0}) == 0;
    }

    public void ungrab() {
        call("gdk_keyboard_ungrab").invokeVoid(new Object[] {0});
    }

    // GDK reads one X event and hands it to JavaFX before it reads the next.
    private int note(Pointer event) {
        boolean generic = event.getInt(0) == GENERIC_EVENT;
        int type = event.getInt(generic ? COOKIE_TYPE : 0);
        if (type < KEY_PRESS || type > BUTTON_PRESS || (generic && !isInput(event))) {
            return 0;
        }
        Pointer data = generic ? event.getPointer(COOKIE_DATA) : event;
        if (data != null) {
            window = data.getLong(generic ? DEVICE_WINDOW : WINDOW);
            keycode = type <= KEY_RELEASE ? data.getInt(generic ? DEVICE_KEYCODE : KEYCODE) : 0;
        }
        return 0;
    }

    // Other extensions have generic events too, with other layouts.
    private boolean isInput(Pointer cookie) {
        if (inputExtension == 0) {
            int[] opcode = {-1};
            NativeLibrary.getInstance("libX11.so.6")
                    .getFunction("XQueryExtension")
                    .invokeInt(new Object[] {
                        cookie.getPointer(COOKIE_DISPLAY), "XInputExtension", opcode, new int[1], new int[1]
                    });
            inputExtension = opcode[0];
        }
        return cookie.getInt(COOKIE_EXTENSION) == inputExtension;
    }

    private Function call(String name) {
        return gdk.getFunction(name);
    }

    private static Optional<XKeyboard> attach() {
        try {
            boolean onGtk = Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)
                    .contains("libglassgtk3");
            return onGtk && Native.POINTER_SIZE == Long.BYTES
                    ? Optional.of(new XKeyboard(NativeLibrary.getInstance("libgdk-3.so.0")))
                    : Optional.empty();
        } catch (IOException | LinkageError e) {
            LOG.debug("Keys are found by their characters, since their places are unknown", e);
            return Optional.empty();
        }
    }
}
