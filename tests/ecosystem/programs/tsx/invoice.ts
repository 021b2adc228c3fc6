export enum Status {
  Open,
  Paid,
}

export class Invoice {
  status: Status = Status.Open;

  constructor(private readonly total: bigint) {}

  split(people: bigint): bigint {
    return this.total / people;
  }
}
