import type { GatewayProfile } from '@/domain/crossing/gateways/profile';
import { ContactsDriver } from './drivers/contacts/driver';
import type { DriverContext, FieldDriver } from './drivers/driver';
import { Iec104Driver } from './drivers/iec104/driver';
import { ModbusDriver } from './drivers/modbus/driver';
import { NativeDriver } from './drivers/native/driver';
import { SparkplugDriver } from './drivers/sparkplug/driver';

/** By protocol. A crossing without a profile speaks Ledvogter's own. */
export type Drivers = { native: FieldDriver<null> } & {
  [Profile in GatewayProfile as Profile['protocol']]: FieldDriver<Profile>;
};

export function startDrivers(context: DriverContext): Drivers {
  return {
    native: new NativeDriver(context),
    contacts: new ContactsDriver(context),
    sparkplug: new SparkplugDriver(),
    modbus: new ModbusDriver(context),
    iec104: new Iec104Driver(context),
  };
}

// What only one protocol has so far: binary payloads that Commissioning shows in words, and a host's role.
export { describeSparkplug as describePayload } from './drivers/sparkplug/sparkplug-payload';
export { sparkplugHost as hostRoleOf } from './drivers/sparkplug/host';
