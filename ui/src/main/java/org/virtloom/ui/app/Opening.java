package org.virtloom.ui.app;

/** What the command line wants opened in the manager, once its host is connected. */
public enum Opening {
    NOTHING,
    CREATOR,
    DELETE,
    HOST_SUMMARY,
    /** Nothing but an icon in the tray, where there is one. */
    TRAY
}
