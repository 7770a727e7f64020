package org.virtloom.ui.settings;

/**
 * A connection that the user added, or their settings for an alias or the default URI.
 *
 * @param target a URI, or an alias that is resolved anew each time
 * @param name empty to derive one from the target
 */
public record SavedConnection(String target, String name, boolean autoConnect, boolean readOnly) {}
