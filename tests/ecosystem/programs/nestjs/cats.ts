import {
  Body,
  Controller,
  Get,
  Header,
  Injectable,
  Param,
  ParseIntPipe,
  Post,
} from "@nestjs/common";

@Injectable()
export class CatsService {
  private readonly cats = [{ name: "Tom" }];

  nameOf(index: number): string {
    return this.cats[index].name;
  }

  add(name: string): number {
    return this.cats.push({ name }) - 1;
  }
}

@Controller("cats")
export class CatsController {
  constructor(private readonly service: CatsService) {}

  @Get(":index")
  @Header("cache-control", "no-store")
  find(@Param("index", ParseIntPipe) index: number) {
    return { name: this.service.nameOf(index) };
  }

  @Post()
  create(@Body("name") name: string) {
    return { index: this.service.add(name) };
  }
}
