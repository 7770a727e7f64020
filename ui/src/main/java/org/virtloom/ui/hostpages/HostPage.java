package org.virtloom.ui.hostpages;

import org.virtloom.model.text.Messages;

/** What the main window can show of a host. */
public enum HostPage {
    MACHINES,
    SUMMARY,
    STORAGE,
    NETWORKS,
    DEVICES,
    INTERFACES,
    FILTERS,
    SECRETS;

    public String title() {
        return Messages.of("resources.page", this);
    }
}
