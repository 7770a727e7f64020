package org.virtloom.model.platform;

/** The desktop's operating system, as far as it decides where files go. */
public enum OperatingSystem {
    UNIX,
    MACOS,
    WINDOWS;

    public static OperatingSystem named(String osName) {
        if (osName.startsWith("Windows")) {
            return WINDOWS;
        }
        return osName.startsWith("Mac") ? MACOS : UNIX;
    }
}
