package org.virtloom.connection.driver;

/** The libvirt error numbers that Virtloom acts on. */
public enum ErrorCode {
    INTERNAL_ERROR(1),
    NO_SUPPORT(3),
    INVALID_ARG(8),
    OPERATION_FAILED(9),
    XML_ERROR(27),
    OPERATION_DENIED(29),
    XML_DETAIL(35),
    SYSTEM_ERROR(38),
    RPC(39),
    NO_DOMAIN(42),
    NO_NETWORK(43),
    AUTH_FAILED(45),
    NO_STORAGE_POOL(49),
    NO_STORAGE_VOL(50),
    NO_NODE_DEVICE(53),
    OPERATION_INVALID(55),
    NO_INTERFACE(57),
    NO_FILTER(62),
    NO_SECRET(66),
    CONFIG_UNSUPPORTED(67),
    OPERATION_TIMEOUT(68),
    NO_SNAPSHOT(72),
    ARGUMENT_UNSUPPORTED(74),
    REVERT_RISKY(77),
    OPERATION_ABORTED(78),
    AUTH_CANCELLED(79),
    MIGRATE_UNSAFE(81),
    BLOCK_COPY_ACTIVE(83),
    OPERATION_UNSUPPORTED(84),
    AGENT_UNRESPONSIVE(86),
    ACCESS_DENIED(88),
    STORAGE_VOL_EXIST(90),
    CPU_INCOMPATIBLE(91),
    MIGRATE_FINISH_OK(93),
    AUTH_UNAVAILABLE(94),
    DEVICE_MISSING(99),
    NO_FILTER_BINDING(101),
    NO_CHECKPOINT(103),
    NO_BACKUP(104),
    NO_NETWORK_PORT(107),
    CHECKPOINT_INCONSISTENT(109),
    /** Before libvirt 11.2 this was {@link #AGENT_UNRESPONSIVE}. */
    AGENT_COMMAND_TIMEOUT(112),
    /** Before libvirt 11.2 this was {@link #INTERNAL_ERROR}. */
    AGENT_COMMAND_FAILED(113);

    private final int number;

    ErrorCode(int number) {
        this.number = number;
    }

    public int number() {
        return number;
    }
}
