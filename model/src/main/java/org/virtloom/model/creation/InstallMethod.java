package org.virtloom.model.creation;

import org.virtloom.model.text.Text;

/** Where a new machine's system comes from. */
public enum InstallMethod {
    ISO,
    IMPORT,
    CLOUD,
    NETWORK,
    XML;

    public Text words() {
        return Text.named("creation.method", this);
    }
}
