package org.virtloom.ui.settings;

import org.virtloom.model.creation.MachineDefaults;

/** What the Preferences dialog sets. */
public record Preferences(
        Theme theme,
        int pollSeconds,
        boolean showTitles,
        boolean confirmDestructive,
        DoubleClick doubleClick,
        ReleaseKeys releaseKeys,
        MachineDefaults newMachines,
        boolean reopenHosts,
        boolean keepCharts,
        boolean keepActivity,
        boolean notifications) {
    public static final Preferences DEFAULTS = new Preferences(
            Theme.SYSTEM,
            2,
            true,
            true,
            DoubleClick.CONSOLE,
            ReleaseKeys.CTRL_ALT,
            MachineDefaults.USUAL,
            true,
            true,
            true,
            true);
    public static final int LONGEST_POLL_SECONDS = 60;

    /** The colour scheme. */
    public enum Theme {
        SYSTEM,
        LIGHT,
        DARK
    }

    /** What a double click on a running machine opens. */
    public enum DoubleClick {
        CONSOLE,
        DETAILS
    }

    /** The keys that take the keyboard back from a console. */
    public enum ReleaseKeys {
        CTRL_ALT,
        CTRL_SHIFT,
        ALT_SHIFT,
        CTRL_ALT_SHIFT
    }

    public Preferences withTheme(Theme chosen) {
        return new Preferences(
                chosen,
                pollSeconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                newMachines,
                reopenHosts,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withPollSeconds(int seconds) {
        return new Preferences(
                theme,
                seconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                newMachines,
                reopenHosts,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withShowTitles(boolean shown) {
        return new Preferences(
                theme,
                pollSeconds,
                shown,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                newMachines,
                reopenHosts,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withConfirmDestructive(boolean asked) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                asked,
                doubleClick,
                releaseKeys,
                newMachines,
                reopenHosts,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withDoubleClick(DoubleClick opens) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                confirmDestructive,
                opens,
                releaseKeys,
                newMachines,
                reopenHosts,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withReleaseKeys(ReleaseKeys keys) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                keys,
                newMachines,
                reopenHosts,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withNewMachines(MachineDefaults defaults) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                defaults,
                reopenHosts,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withReopenHosts(boolean reopen) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                newMachines,
                reopen,
                keepCharts,
                keepActivity,
                notifications);
    }

    public Preferences withKeepCharts(boolean keep) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                newMachines,
                reopenHosts,
                keep,
                keepActivity,
                notifications);
    }

    public Preferences withKeepActivity(boolean keep) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                newMachines,
                reopenHosts,
                keepCharts,
                keep,
                notifications);
    }

    public Preferences withNotifications(boolean shown) {
        return new Preferences(
                theme,
                pollSeconds,
                showTitles,
                confirmDestructive,
                doubleClick,
                releaseKeys,
                newMachines,
                reopenHosts,
                keepCharts,
                keepActivity,
                shown);
    }
}
