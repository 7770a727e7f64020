package org.virtloom.model.creation;

import org.virtloom.model.text.Messages;

/** Where a new machine's system comes from. */
public enum InstallMethod {
    ISO,
    IMPORT,
    CLOUD,
    NETWORK,
    XML;

    public String words() {
        return Messages.of("creation.method", this);
    }
}
