import type { INodeProperties } from 'n8n-workflow';

import { at, isRecord, type Json } from '../json';
import { optional, type Reader } from './values';

type Field = Pick<INodeProperties, 'name' | 'displayName' | 'default'>;

/** Reads fields by their definitions, so that a refusal uses the name the user sees. */
export class Parameters {
	constructor(private readonly lookUp: (field: Field) => unknown) {}

	read<T>(field: Field, reader: Reader<T>): T {
		const value = this.lookUp(field);
		const isLocator = isRecord(value) && ('__rl' in value || ('mode' in value && 'value' in value));
		return reader(isLocator ? value.value : value, field.displayName);
	}

	/** Undefined for a field left blank. */
	maybe<T>(field: Field, reader: Reader<T>): T | undefined {
		return this.read(field, optional(reader));
	}

	/** The fields that the user added to a collection. */
	within(collection: Field): Collection {
		return new Collection(this.lookUp(collection) as Json);
	}
}

export class Collection extends Parameters {
	constructor(private readonly values: Json) {
		super((field) => at(values, field.name));
	}

	/** Undefined for a field that was not added. One that was added must not be blank. */
	ifAdded<T>(field: Field, reader: Reader<T>): T | undefined {
		const added = isRecord(this.values) && Object.hasOwn(this.values, field.name);
		return added ? this.read(field, reader) : undefined;
	}
}
