"""A board in QEMU with things attached: the far ends of its ports, chips, and wires to its pins."""
import socket
import time

from terminal import PATIENCE, Board

PORT_COUNTS = {"lm3s6965evb": 2, "microbit": 0, "mps2-an385": 4, "mps2-an386": 4, "mps2-an505": 4}

# One board for each set of drivers and addresses: the mps2-an386 has the mps2-an385's.
BUS_BOARDS = ["lm3s6965evb", "mps2-an385", "mps2-an505"]
PIN_BOARDS = ["lm3s6965evb", "microbit"]

TMP105 = ["-device", "tmp105,id=sensor,bus=i2c,address=0x48"]
EEPROM = ["-device", "at24c-eeprom,bus=i2c,address=0x50,rom-size=4096"]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class FarEnd:
    """What is plugged into a port."""

    def __init__(self, connection):
        connection.settimeout(PATIENCE)
        self.connection = connection
        self.send = connection.sendall
        reader = connection.makefile("rb")
        self.read, self.read_line = reader.read, reader.readline


class WiredBoard(Board):
    """`ports[N]` is the far end of port N."""

    def __init__(self, board, options=(), elf=None, ports=0):
        pairs = [socket.socketpair() for _ in range(ports + 1)]
        wiring = ["-object", "qtest,id=pins,chardev=wire0,log=none"]  # it can drive a pin
        for number, (_, theirs) in enumerate(pairs):
            wiring += ["-chardev", f"socket,id=wire{number},fd={theirs.fileno()}"]
            wiring += ["-serial", f"chardev:wire{number}"] * (number > 0)
        super().__init__(board, elf, [*wiring, *options], [theirs.fileno() for _, theirs in pairs])
        for _, theirs in pairs:
            theirs.close()
        self.qtest, *further = [FarEnd(ours) for ours, _ in pairs]
        self.ports = dict(enumerate(further, 1))
        if elf is None:
            self.expect()

    def gpio_input(self, pin):
        if self.name == "microbit":
            return f"/machine/nrf51 unnamed-gpio-in {pin}"
        children = self.monitor("qom-list", path="/machine/unattached")
        blocks = sorted((child["name"] for child in children if "pl061" in child["type"]),
                        key=lambda name: (len(name), name))
        return f"/machine/unattached/{blocks[pin // 8]} unnamed-gpio-in {pin % 8}"

    def drive_pin(self, pin, level):
        self.qtest.send(f"set_irq_in {self.gpio_input(pin)} {level}\n".encode())
        assert self.qtest.read_line() == b"OK\n"

    def set_temperature(self, degrees):
        self.monitor("qom-set", path="sensor", property="temperature", value=int(degrees * 1000))

    def start(self, line):
        """Types a line, and returns once it runs."""
        self.send(f'write "started", 1; {line}\r')
        self.expect("started1\n")

    def finish(self):
        """The lines that are printed up to the next prompt."""
        return self.expect().split("\n")[:-1]

    def interrupt(self):
        assert "interrupted" in self.cancel()
        assert self.ask("6 * 7") == ["42"]

    def refusal(self, line):
        printed, = self.ask(line)
        assert printed.startswith("1: error: ") and printed.endswith(f" on {self.name}"), printed
        return printed.removeprefix("1: error: ").removesuffix(f" on {self.name}")
