package org.virtloom.ui.settings;

/** What the Preferences dialog sets. */
public record Preferences(Theme theme, int pollSeconds, boolean showTitles, boolean confirmDestructive) {
    public static final Preferences DEFAULTS = new Preferences(Theme.LIGHT, 2, true, true);
    public static final int LONGEST_POLL_SECONDS = 60;

    /** The colour scheme. */
    public enum Theme {
        LIGHT,
        DARK
    }

    public Preferences withTheme(Theme chosen) {
        return new Preferences(chosen, pollSeconds, showTitles, confirmDestructive);
    }

    public Preferences withPollSeconds(int seconds) {
        return new Preferences(theme, seconds, showTitles, confirmDestructive);
    }

    public Preferences withShowTitles(boolean shown) {
        return new Preferences(theme, pollSeconds, shown, confirmDestructive);
    }

    public Preferences withConfirmDestructive(boolean asked) {
        return new Preferences(theme, pollSeconds, showTitles, asked);
    }
}
