package org.virtloom.connection.console.spice.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.model.text.Failure;

/** The viewer's side of the agent, against a scripted guest. */
@Tag("console")
class AgentTest implements Agent.Listener {
    private static final int LINUX =
            AgentFeature.bits(AgentFeature.MONITORS, AgentFeature.CLIPBOARD, AgentFeature.SELECTIONS);
    private static final int WINDOWS = AgentFeature.bits(AgentFeature.CLIPBOARD, AgentFeature.CRLF);
    private final ByteArrayOutputStream sent = new ByteArrayOutputStream();
    private final List<String> copied = new ArrayList<>();
    private final List<Failure> problems = new ArrayList<>();
    private final Agent agent = new Agent(piece -> sent.writeBytes(piece.body()), this);

    @Override
    public void textCopied(String text) {
        copied.add(text);
    }

    @Override
    public void failed(Failure problem) {
        problems.add(problem);
    }

    @Example
    void theGuestReadsOnlyWhatIsOfferedNow() {
        connect(LINUX, 1000);
        hear(new Outgoing(8).s32(0).s32(1));
        assertThat(takeSent()).endsWith(text(framed(new Outgoing(4).s32(0).s32(0))));
        agent.offer("secret");
        hear(new Outgoing(8).s32(1).s32(1));
        hear(new Outgoing(8).s32(0).s32(2));
        assertThat(takeSent()).doesNotContain("secret");
        hear(new Outgoing(8).s32(0).s32(1));
        assertThat(takeSent()).endsWith("secret");
        hear(new Outgoing(7).s32(0).s32(1));
        hear(new Outgoing(8).s32(0).s32(1));
        assertThat(takeSent()).doesNotContain("secret");
    }

    @Example
    void aWindowsGuestHasItsOwnLineEndsAndNoSelections() {
        connect(WINDOWS, 1000);
        agent.offer("a\nb\r\nc");
        hear(new Outgoing(8).s32(1));
        assertThat(takeSent()).endsWith("a\r\nb\r\nc");
        hear(new Outgoing(4).s32(1).bytes("unasked".getBytes(UTF_8)));
        hear(new Outgoing(7).s32(2).s32(1));
        for (byte single : framed(new Outgoing(4).s32(1).bytes("x\r\ny\0".getBytes(UTF_8)))) {
            hear(new byte[] {single});
        }
        assertThat(copied).containsExactly("x\ny");
    }

    @Example
    void anAgentThatAsksWithoutReadingIsDropped() {
        connect(LINUX, 0);
        agent.offer("text");
        for (int count = 0; count < 1000; count++) {
            hear(new Outgoing(8).s32(0).s32(1));
        }
        assertThat(problems).singleElement().matches(problem -> problem.cause().is("sharing.agent.garbled"));
        assertThat(agent.isPresent()).isFalse();
        connect(LINUX, 10);
        assertThat(agent.isPresent()).isTrue();
    }

    @Example
    void aMessageOfAbsurdLengthOrOneThatIsCutShortIsReported() {
        connect(LINUX, 10);
        hear(new Outgoing(0).s32(1).s32(4).s64(0).s32(Integer.MAX_VALUE).body());
        connect(LINUX, 10);
        hear(new Outgoing(8).u16(0));
        assertThat(problems).hasSize(2).allMatch(problem -> problem.cause().is("sharing.agent.garbled"));
    }

    @Property(seed = "17", tries = 1000)
    void damagedDataTakesLittleMemoryAndEndsOnlyTheAgent(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] data = new Outgoing(0)
                .bytes(framed(new Outgoing(7).s32(0).s32(1)))
                .bytes(framed(new Outgoing(4).s32(0).s32(1).s64(seed)))
                .bytes(framed(new Outgoing(8).s32(0).s32(1)))
                .bytes(framed(new Outgoing(11).s32(1).s32(0)))
                .body();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            data[random.nextInt(data.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(3) - 1);
        }
        problems.clear();
        connect(LINUX, 10);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        hear(Arrays.copyOf(data, random.nextInt(data.length + 1)));
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8 << 20);
        assertThat(agent.isPresent())
                .isEqualTo(
                        problems.stream().noneMatch(problem -> problem.cause().is("sharing.agent.garbled")));
    }

    private void connect(int features, int tokens) {
        agent.agentConnected(tokens);
        hear(new Outgoing(6).s32(0).s32(features));
    }

    private void hear(Outgoing message) {
        hear(framed(message));
    }

    private void hear(byte[] piece) {
        agent.agentData(new Incoming(109, piece, 0, piece.length));
    }

    private String takeSent() {
        String all = text(sent.toByteArray());
        sent.reset();
        return all;
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static byte[] framed(Outgoing message) {
        return new Outgoing(0)
                .s32(1)
                .s32(message.type())
                .s64(0)
                .s32(message.body().length)
                .bytes(message.body())
                .body();
    }
}
