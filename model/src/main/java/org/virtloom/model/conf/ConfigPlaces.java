package org.virtloom.model.conf;

import java.nio.file.Path;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;

/** Where libvirt's clients look for {@code libvirt.conf}. */
public final class ConfigPlaces {
    private ConfigPlaces() {}

    public static Path current(Environment environment) {
        Path folder;
        if (environment.superuser()) {
            folder = environment.systemRoot().resolve("etc");
        } else if (environment.system() == OperatingSystem.WINDOWS) {
            folder = environment.folder("LOCALAPPDATA", "AppData/Local");
        } else {
            folder = environment.folder("XDG_CONFIG_HOME", ".config");
        }
        return folder.resolve("libvirt/libvirt.conf");
    }

    /** Where old versions of libvirt kept a user's file. */
    public static Path legacy(Environment environment) {
        return environment.home().resolve(".libvirt/libvirt.conf");
    }
}
