package org.virtloom.ui.platform;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.model.platform.Environment;

/**
 * Finds out whether the desktop theme is dark, which JavaFX 21 does not report. It blocks, and assumes light if there
 * is no answer.
 */
public final class SystemTheme {
    private static final String GNOME = "org.gnome.desktop.interface";
    private static final String WINDOWS_KEY = "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Themes\\Personalize";
    // The desktop portal answers 1 for dark, 2 for light, and 0 for no preference.
    private static final Pattern PORTAL_ANSWER = Pattern.compile("uint32 ([12])");

    private SystemTheme() {}

    public static boolean isDark(Environment environment) {
        DesktopPrograms programs = new DesktopPrograms(environment);
        return switch (environment.system()) {
            case MACOS ->
                programs.output("defaults", "read", "-g", "AppleInterfaceStyle")
                        .map(SystemTheme::saysDark)
                        .orElse(false);
            case WINDOWS ->
                programs.output("reg", "query", WINDOWS_KEY, "/v", "AppsUseLightTheme")
                        .map(answer -> answer.strip().endsWith("0x0"))
                        .orElse(false);
            case UNIX ->
                environment
                        .variable("GTK_THEME")
                        .map(SystemTheme::saysDark)
                        .or(() -> askPortal(programs))
                        .orElseGet(() -> Stream.of("color-scheme", "gtk-theme")
                                .anyMatch(key -> programs.output("gsettings", "get", GNOME, key)
                                        .map(SystemTheme::saysDark)
                                        .orElse(false)));
        };
    }

    private static Optional<Boolean> askPortal(DesktopPrograms programs) {
        // Without this variable, asking would start a session bus.
        return programs.environment()
                .variable("DBUS_SESSION_BUS_ADDRESS")
                .flatMap(bus -> programs.output(
                        "gdbus",
                        "call",
                        "--session",
                        "--dest",
                        "org.freedesktop.portal.Desktop",
                        "--object-path",
                        "/org/freedesktop/portal/desktop",
                        "--method",
                        "org.freedesktop.portal.Settings.Read",
                        "org.freedesktop.appearance",
                        "color-scheme"))
                .flatMap(answer -> PORTAL_ANSWER.matcher(answer).results().findFirst())
                .map(found -> found.group(1).equals("1"));
    }

    private static boolean saysDark(String answer) {
        return answer.toLowerCase(Locale.ROOT).contains("dark");
    }
}
