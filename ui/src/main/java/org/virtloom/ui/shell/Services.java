package org.virtloom.ui.shell;

import java.util.List;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.charts.ChartHistoryViewModel;
import org.virtloom.ui.fleet.dashboard.FleetHealth;
import org.virtloom.ui.fleet.jobs.DomainJobsViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.fleet.jobs.QuitGuard;
import org.virtloom.ui.fleet.plans.PlansViewModel;
import org.virtloom.ui.host.connections.ImportViewModel;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.machine.backups.BackupMonitor;
import org.virtloom.ui.machine.blockjobs.BlockJobMonitor;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.migration.MigrationsViewModel;
import org.virtloom.ui.settings.SettingsStore;
import org.virtloom.ui.shell.preferences.ThemeViewModel;

/**
 * What all windows share.
 *
 * @param demoOnly whether this run is the demo, with nothing to go back to and nothing saved
 */
public record Services(
        FleetViewModel fleet,
        JobsViewModel jobs,
        DomainJobsViewModel domainJobs,
        BlockJobMonitor blockJobs,
        BackupMonitor backups,
        PlansViewModel plans,
        FleetHealth health,
        MigrationsViewModel migrations,
        ChartHistoryViewModel charts,
        ImportViewModel imports,
        SettingsStore settings,
        ThemeViewModel theme,
        Notices notices,
        AppFolders folders,
        Windows windows,
        boolean demoOnly) {
    public QuitGuard quitGuard(Prompts prompts) {
        return new QuitGuard(jobs, windows.unapplied(), prompts);
    }

    /** Opens and closes windows. */
    public interface Windows {
        void showManager();

        /** Dialogs over the manager, which is shown for them. */
        Dialogs managerDialogs();

        void showMachine(MachineViewModel machine, DetailTab tab);

        void quit();

        /** Warnings about what was typed in any window and has not been applied. */
        List<String> unapplied();

        boolean isAnyOpen();

        /** Whether closing one more window would end the program. */
        boolean isLast();
    }
}
