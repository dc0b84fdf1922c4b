package dev.coppice.web;

import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback port that hangs up on everyone until it is told to pass them on to another. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final AtomicInteger callers = new AtomicInteger();
  private volatile int target;

  Relay() throws IOException {
    threads.execute(this::accept);
  }

  String address() {
    return Loopback.ADDRESS + ":" + listener.getLocalPort();
  }

  int callers() {
    return callers.get();
  }

  void passOnTo(String address) {
    target = Integer.parseInt(address.replaceAll(".*:|/", ""));
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
    threads.shutdown();
  }

  private void accept() {
    try {
      while (true) {
        Socket caller = listener.accept();
        callers.incrementAndGet();
        if (target == 0) {
          caller.close();
        } else {
          Socket callee = new Socket(InetAddress.getLoopbackAddress(), target);
          sockets.addAll(List.of(caller, callee));
          threads.execute(() -> copy(caller, callee));
          threads.execute(() -> copy(callee, caller));
        }
      }
    } catch (IOException closed) {
      // Closing the listener is how this loop ends.
    }
  }

  private static void copy(Socket from, Socket to) {
    try (to) {
      from.getInputStream().transferTo(to.getOutputStream());
    } catch (IOException hungUp) {
      // The other direction closed the socket first.
    }
  }
}
