# The image of a node or a client. Build it from the repository's root, as docker-compose.yml does.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/AmlDl.Cli --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/runtime:10.0
# For the health check.
RUN apt-get update && apt-get install --yes --no-install-recommends curl && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
USER $APP_UID
ENTRYPOINT ["dotnet", "/app/AmlDl.Cli.dll"]
