package org.virtloom.ui.settings;

import java.util.function.Consumer;
import org.virtloom.model.creation.MachineDefaults;

/**
 * What the Preferences dialog sets.
 *
 * @param language a language's tag, or empty for the system's
 */
public record Preferences(
        Theme theme,
        String language,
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
            "",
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
        return with(copy -> copy.theme = chosen);
    }

    public Preferences withLanguage(String tag) {
        return with(copy -> copy.language = tag);
    }

    public Preferences withPollSeconds(int seconds) {
        return with(copy -> copy.pollSeconds = seconds);
    }

    public Preferences withShowTitles(boolean shown) {
        return with(copy -> copy.showTitles = shown);
    }

    public Preferences withConfirmDestructive(boolean asked) {
        return with(copy -> copy.confirmDestructive = asked);
    }

    public Preferences withDoubleClick(DoubleClick opens) {
        return with(copy -> copy.doubleClick = opens);
    }

    public Preferences withReleaseKeys(ReleaseKeys keys) {
        return with(copy -> copy.releaseKeys = keys);
    }

    public Preferences withNewMachines(MachineDefaults defaults) {
        return with(copy -> copy.newMachines = defaults);
    }

    public Preferences withReopenHosts(boolean reopen) {
        return with(copy -> copy.reopenHosts = reopen);
    }

    public Preferences withKeepCharts(boolean keep) {
        return with(copy -> copy.keepCharts = keep);
    }

    public Preferences withKeepActivity(boolean keep) {
        return with(copy -> copy.keepActivity = keep);
    }

    public Preferences withNotifications(boolean shown) {
        return with(copy -> copy.notifications = shown);
    }

    private Preferences with(Consumer<Copy> change) {
        Copy copy = new Copy(this);
        change.accept(copy);
        return new Preferences(
                copy.theme,
                copy.language,
                copy.pollSeconds,
                copy.showTitles,
                copy.confirmDestructive,
                copy.doubleClick,
                copy.releaseKeys,
                copy.newMachines,
                copy.reopenHosts,
                copy.keepCharts,
                copy.keepActivity,
                copy.notifications);
    }

    private static final class Copy {
        Theme theme;
        String language;
        int pollSeconds;
        boolean showTitles;
        boolean confirmDestructive;
        DoubleClick doubleClick;
        ReleaseKeys releaseKeys;
        MachineDefaults newMachines;
        boolean reopenHosts;
        boolean keepCharts;
        boolean keepActivity;
        boolean notifications;

        Copy(Preferences original) {
            theme = original.theme;
            language = original.language;
            pollSeconds = original.pollSeconds;
            showTitles = original.showTitles;
            confirmDestructive = original.confirmDestructive;
            doubleClick = original.doubleClick;
            releaseKeys = original.releaseKeys;
            newMachines = original.newMachines;
            reopenHosts = original.reopenHosts;
            keepCharts = original.keepCharts;
            keepActivity = original.keepActivity;
            notifications = original.notifications;
        }
    }
}
