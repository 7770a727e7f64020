package org.virtloom.ui.kit;

import static java.util.Objects.requireNonNullElse;

import org.virtloom.model.text.Messages;

/** The program's name and version. */
public final class Version {
    private Version() {}

    /** The number comes from the jar's manifest, which is missing when running from a class folder. */
    public static String line() {
        return (Messages.get("common.appName") + " "
                        + requireNonNullElse(Version.class.getPackage().getImplementationVersion(), ""))
                .strip();
    }
}
