import { connect, type MqttClient } from 'mqtt';
import { topicFor } from '@/domain/crossing/protocol';
import type { Device } from './device';

const CLOSE_TIMEOUT_MS = 1000;

export interface LinkSettings {
  url: string;
  /** Without one, the URL's own credentials are used. */
  password?: string;
  /** Brings simulated time up to the present. */
  catchUp: () => void;
  onError: (error: Error) => void;
}

/** One device's connection to the broker, with its last will. */
export class MqttLink {
  private client: MqttClient | null = null;

  constructor(
    private readonly device: Device,
    private readonly settings: LinkSettings,
  ) {}

  open(): void {
    if (this.client) return;
    const { id } = this.device.controller.crossing;
    const { url, password, catchUp, onError } = this.settings;
    const client = connect(url, {
      ...(password && { username: id, password }),
      clientId: `simulated-${id}`,
      reconnectOnConnackError: true,
      will: { topic: topicFor(id, 'link'), payload: Buffer.from('offline'), qos: 1, retain: false },
    });
    client.on('connect', () => {
      catchUp();
      client.subscribe(topicFor(id, 'command'));
      this.device.connect((channel, payload) =>
        client.publish(topicFor(id, channel), payload, { qos: 1 }),
      );
    });
    client.on('close', () => {
      if (this.client === client) this.device.disconnect();
    });
    client.on('message', (_, payload) => {
      catchUp();
      this.device.receive(payload);
    });
    client.on('error', onError);
    this.client = client;
  }

  /** Ends without a goodbye, as a cut cable does, so that the broker sends the last will. */
  cut(): void {
    this.detach()?.end(true);
  }

  /** Lets what is under way be acknowledged, and leaves no will. */
  async close(): Promise<void> {
    const client = this.detach();
    if (!client?.connected) return void client?.end(true);
    await new Promise<unknown>((resolve) => {
      client.end(false, resolve);
      setTimeout(resolve, CLOSE_TIMEOUT_MS).unref();
    });
    client.stream.destroy();
  }

  private detach(): MqttClient | null {
    const { client } = this;
    this.client = null;
    this.device.disconnect();
    return client;
  }
}
