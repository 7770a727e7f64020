/** The ways to reach a daemon: sockets, TLS and ssh. */
package org.virtloom.connection.transport;
