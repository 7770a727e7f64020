package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;

/** Steps on the Backups page. */
final class BackupSteps {
    private BackupSteps() {}

    static void open(App app, String machine) {
        app.select(machine);
        app.showTab(DetailTab.BACKUPS);
    }

    static void showCheckpoints(App app) {
        app.click("#backup-page .right-pill");
    }

    static void showBackups(App app) {
        app.click("#backup-page .left-pill");
    }

    /** Submits the open form, once its checks have these words. */
    static void start(App app, String... checks) {
        CheckSteps.awaitAmongAll(app, checks);
        if (app.shows("#accept-warnings")) {
            app.click("#accept-warnings");
        }
        app.submit();
    }

    /** Waits for the outcome, and dismisses it. */
    static void awaitEnd(App app, String... words) {
        app.awaitText("#backup-run", words);
        app.click("#dismiss-backup");
    }

    /** Waits for just these rows, newest first, each a pattern. */
    static void awaitRows(App app, String table, String... rows) {
        Waits.eventually(() -> assertThat(app.rows(table))
                .hasSameSizeAs(rows)
                .zipSatisfy(List.of(rows), (row, pattern) -> assertThat(row).containsPattern(pattern)));
    }
}
