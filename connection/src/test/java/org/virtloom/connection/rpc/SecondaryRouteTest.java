package org.virtloom.connection.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.connection.calls.ListInterfaces;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.SecondaryDriver;

@Tag("wire")
class SecondaryRouteTest {
    private static final int FROM_RPC = 7;

    private final HeldCalls connection = new HeldCalls();
    private final SecondaryRoute route = new SecondaryRoute(SecondaryDriver.STORAGE, completedFuture(connection));
    private final List<CompletableFuture<PoolRef>> replies = IntStream.range(0, 4)
            .mapToObj(pool -> route.send(driver -> driver.call(lookUp(pool))))
            .toList();

    @Test
    void callsGoAloneUntilOneHasSucceeded() {
        assertThat(connection.unanswered()).containsExactly(lookUp(0));
        connection.refuse(lookUp(0), new LibvirtException(ErrorCode.ACCESS_DENIED, "access denied"));
        assertThat(connection.unanswered()).containsExactly(lookUp(1));
        connection.answer(lookUp(1), new PoolRef("1", new UUID(0, 1)));
        assertThat(connection.unanswered()).containsExactly(lookUp(2), lookUp(3));
    }

    @Test
    void callsToTheInterfaceDriverAlwaysGoAlone() {
        HeldCalls other = new HeldCalls();
        SecondaryRoute interfaces = new SecondaryRoute(SecondaryDriver.INTERFACE, completedFuture(other));
        IntStream.range(0, 3).forEach(flags -> interfaces.send(driver -> driver.call(new ListInterfaces(flags))));
        for (int flags = 0; flags < 4; flags++) {
            assertThat(other.unanswered()).containsExactly(new ListInterfaces(flags));
            other.answer(new ListInterfaces(flags), List.of());
            if (flags == 2) {
                interfaces.send(driver -> driver.call(new ListInterfaces(3)));
            }
        }
    }

    @Test
    void aDriverThatKnowsNoSuchObjectHasAnswered() {
        connection.refuse(lookUp(0), new LibvirtException(ErrorCode.NO_STORAGE_POOL, "no such pool"));
        assertThat(connection.unanswered()).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            Failed to connect socket to '/run/libvirt/virtstoraged-sock': No such file   | --now virtstoraged.socket
            Socket-Erstellung zu '/var/run/libvirt/virtsecretd-sock-ro' fehlgeschlagen   | --now virtsecretd-ro.socket
            Failed to connect socket to '/run/user/1000/libvirt/virtstoraged-sock'       | Install it
            binary 'virtstoraged' does not exist in $PATH: No such file or directory     | Install it
            """)
    void anAbsentDaemonTurnsItsFeaturesOffAndIsAskedForAgainLater(String message, String advice) {
        connection.refuse(lookUp(0), new LibvirtException(38, FROM_RPC, message));
        assertThat(replies)
                .allSatisfy(reply -> assertThatThrownBy(reply::join)
                        .cause()
                        .isInstanceOfSatisfying(LibvirtException.class, refused -> {
                            assertThat(refused.isUnsupported()).isTrue();
                            assertThat(Failures.of(refused).cause().toString()).contains(advice);
                        }));
        IntStream.range(4, 6).forEach(pool -> route.send(driver -> driver.call(lookUp(pool))));
        assertThat(connection.unanswered()).containsExactly(lookUp(4));
    }

    private static PoolLookup lookUp(int pool) {
        return new PoolLookup(Integer.toString(pool));
    }
}
