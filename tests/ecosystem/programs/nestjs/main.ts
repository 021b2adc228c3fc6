import "reflect-metadata";
import { Catch, Module } from "@nestjs/common";
import type { ArgumentsHost, ExceptionFilter } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Debug } from "@x/debug";
import { CatsController, CatsService } from "./cats.ts";

@Catch(TypeError)
class BugFilter implements ExceptionFilter {
  catch(error: TypeError, host: ArgumentsHost) {
    Debug.debugException(error);
    host.switchToHttp().getResponse().status(500).json({ error: error.message });
  }
}

@Module({ controllers: [CatsController], providers: [CatsService] })
class AppModule {}

const needs = Reflect.getMetadata("design:paramtypes", CatsController);
console.log("CatsController needs", needs.map((type: { name: string }) => type.name).join());

const app = await NestFactory.create(AppModule, { logger: ["error"] });
app.useGlobalFilters(new BugFilter());
await app.listen(0, "127.0.0.1");
console.log(`Listening on ${await app.getUrl()}`);
