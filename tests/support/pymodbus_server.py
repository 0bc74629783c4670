"""A Modbus server that Ledvogter's authors did not write. Usage: pymodbus_server.py PORT

Unit 1 has 16 of each kind. Each line of input, such as "2 0 1", sets a value: function, address, value.
Each write to a coil is printed, such as "1 1": address, value.
"""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusTcpServer


class Coils(ModbusSequentialDataBlock):
    def setValues(self, address, values):
        super().setValues(address, values)
        print(address, int(values[0]), flush=True)


async def main():
    blocks = {kind: ModbusSequentialDataBlock(0, [0] * 16) for kind in ("di", "hr", "ir")}
    unit = ModbusSlaveContext(co=Coils(0, [0] * 16), **blocks, zero_mode=True)
    server = ModbusTcpServer(
        ModbusServerContext(slaves={1: unit}, single=False),
        address=("127.0.0.1", int(sys.argv[1])),
        allow_reuse_address=True,
    )
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print("listening", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        function, address, value = map(int, line.split())
        unit.setValues(function, address, [value])
    serving.cancel()


asyncio.run(main())
