package org.virtloom.ui.resources;

import java.util.function.Function;
import org.virtloom.model.host.Standing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.common.Tone;

/** The words for how a pool or network stands. */
public final class StandingText {
    private StandingText() {}

    public static <T> ItemsViewModel.Column<T> stateColumn(Function<T, Standing> standing) {
        return ItemsViewModel.Column.<T>text(Messages.get("resources.state"), 100, item -> state(standing.apply(item)))
                .toned(item -> standing.apply(item).active() ? Tone.GOOD : Tone.NEUTRAL);
    }

    public static <T> ItemsViewModel.Column<T> autostartColumn(Function<T, Standing> standing) {
        return ItemsViewModel.Column.text(
                Messages.get("resources.autostart"),
                85,
                item -> yesOrNo(standing.apply(item).autostart()));
    }

    /** {@code kind} begins virsh's commands: "pool" or "net". */
    public static HostJob autostartJob(String kind, String name, boolean on) {
        String option = kind.equals("net") ? "--network" : "--pool";
        return on
                ? HostJob.of(
                        Messages.get("resources.autostartOn", name),
                        Messages.get("resources.saved"),
                        kind + "-autostart",
                        option,
                        name)
                : HostJob.of(
                        Messages.get("resources.autostartOff", name),
                        Messages.get("resources.saved"),
                        kind + "-autostart",
                        option,
                        name,
                        "--disable");
    }

    public static String yesOrNo(boolean yes) {
        return yes ? Messages.get("resources.yes") : Messages.get("resources.no");
    }

    public static String unlessActive(Standing standing) {
        return standing.active() ? "" : Messages.get("resources.notActive");
    }

    public static String unlessStopped(Standing standing) {
        return standing.active() ? Messages.get("resources.isActive") : "";
    }

    public static String unlessPersistent(Standing standing) {
        return standing.persistent() ? "" : Messages.get("resources.isTransient");
    }

    private static String state(Standing standing) {
        if (!standing.active()) {
            return Messages.get("resources.stopped");
        }
        return standing.persistent() ? Messages.get("resources.active") : Messages.get("resources.transient");
    }
}
