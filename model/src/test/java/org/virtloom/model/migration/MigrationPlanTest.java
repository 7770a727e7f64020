package org.virtloom.model.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.migration.MigrationOptions.Method;
import org.virtloom.model.migration.MigrationOptions.Mode;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.text.InputException;

@Tag("migration")
class MigrationPlanTest {
    @Test
    void choicesThatLibvirtRejectsTogetherCountAsNotMade() {
        MigrationOptions all = new Move()
                .copyTo("/images/copy")
                .options
                .with(MigrationOption.POST_COPY)
                .with(MigrationOption.TLS)
                .with(MigrationOption.CONNECTIONS, "4");
        assertThat(all.has(MigrationOption.CONNECTIONS)).isFalse();
        assertThat(all.with(Mode.PAUSED).has(MigrationOption.POST_COPY)).isFalse();
        assertThat(all.with(Mode.PAUSED).number(MigrationOption.CONNECTIONS)).isEqualTo(4);
        for (MigrationOptions bare : List.of(all.with(Method.TUNNELLED), all.with(Mode.OFFLINE))) {
            assertThat(bare.copies().isEmpty()).isNotEqualTo(bare.isOffline());
            assertThat(bare.dataUri()).isEmpty();
            assertThat(bare.has(MigrationOption.TLS)).isFalse();
        }
        assertThat(all.with(MigrationOption.KEEP_DEFINED, "").has(MigrationOption.UNDEFINE_SOURCE))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "ADDRESS, tcp://west",
        "ADDRESS, west:80",
        "PORT, 70000",
        "BANDWIDTH, 0",
        "DOWNTIME, 1e3",
        "CONNECTIONS, 256",
        "NEW_NAME, a/b"
    })
    void badValuesAreRefused(MigrationOption option, String text) {
        assertThatThrownBy(() -> option.check(text)).isInstanceOf(InputException.class);
    }

    @Test
    void copiesAndTheNewNameReachTheDocumentsAndTheCommand() {
        MigrationPlan plan = new Move()
                .copyTo("/images/a & b")
                .choose(MigrationOption.NEW_NAME, "it's new")
                .choose(MigrationOption.ADDRESS, "fd00::1")
                .checks()
                .plan();
        assertThat(plan.runningXml().orElseThrow())
                .contains("<name>web</name>", "/images/a &amp; b")
                .doesNotContain(Move.DISK);
        assertThat(plan.savedXml().orElseThrow()).contains("<name>it's new</name>", "/images/a &amp; b");
        assertThat(MigrationCommand.of(plan, Move.uri("east"), Move.uri("west")))
                .contains(
                        "--live --persistent --undefinesource --copy-storage-all",
                        "'tcp://[fd00::1]'",
                        "--dname 'it'\\''s new'",
                        "--migrate-disks vda");
    }

    @Test
    void aDiskThatIsNamedByPoolAndVolumeIsPointedAtItsCopy() {
        Move move = new Move();
        move.devices = "<disk type='volume'><source pool='images' volume='b'/><target dev='vdb'/></disk>";
        move.options = move.options.copying(Map.of("vdb", "/dev/group/b"));
        assertThat(move.checks().plan().runningXml().orElseThrow())
                .containsPattern("<source dev=./dev/group/b./>")
                .doesNotContain("volume");
    }

    @Test
    void machinesAreSpreadLargestFirst() {
        assertThat(Spreading.byFreeMemory(
                        Map.of("a", 8L, "b", 4L, "c", 3L, "stays", 1L),
                        Map.of("x", 10L, "y", 9L),
                        (machine, host) -> !machine.equals("stays"),
                        KeptApart.none()))
                .isEqualTo(Map.of("a", "x", "b", "y", "c", "y"));
    }

    @Test
    void passesWithoutGainMeanThatItDoesNotConverge() {
        Convergence shrinking = new Convergence();
        Convergence level = new Convergence();
        for (long pass = 1; pass <= 6; pass++) {
            shrinking.read(pass(pass, 1000 >> pass));
            level.read(pass(pass, 500 - pass));
        }
        assertThat(shrinking.isStuck()).isFalse();
        assertThat(level.isStuck()).isTrue();
        level.restart();
        assertThat(level.isStuck()).isFalse();
    }

    private static DomainJob pass(long number, long remaining) {
        return new DomainJob(
                DomainJob.Type.UNBOUNDED,
                new TypedParams(Map.of(
                        "memory_iteration",
                        new TypedValue.Uint64(number),
                        "memory_total",
                        new TypedValue.Uint64(1000),
                        "memory_remaining",
                        new TypedValue.Uint64(remaining))));
    }
}
