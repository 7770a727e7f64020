package org.virtloom.ui.host.pages;

import org.virtloom.model.text.Messages;

/** What the main window can show of a host. */
public enum HostPage {
    MACHINES,
    DASHBOARD,
    BACKUPS,
    ACTIVITY,
    SUMMARY,
    STORAGE,
    NETWORKS,
    DEVICES,
    INTERFACES,
    FILTERS,
    SECRETS;

    public boolean needsHost() {
        return compareTo(SUMMARY) >= 0;
    }

    public String title() {
        return Messages.of("resources.page", this);
    }
}
